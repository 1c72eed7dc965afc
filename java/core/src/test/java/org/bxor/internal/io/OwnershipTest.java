package org.bxor.internal.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.AclFileAttributeView;
import org.bxor.IfExists;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class OwnershipTest {
    @Test
    @EnabledOnOs(OS.WINDOWS)
    void onWindowsOnlyTheUserMayReadANewFile(@TempDir Path folder) throws IOException {
        try (PendingFiles files = new PendingFiles(IfExists.FAIL)) {
            files.add(folder.resolve("secret")).write(ByteBuffer.allocate(1));
            files.commit();
        }
        assertThat(Files.getFileAttributeView(folder.resolve("secret"), AclFileAttributeView.class)
                        .getAcl())
                .extracting(entry -> entry.principal().getName())
                .filteredOn(name -> !name.endsWith("SYSTEM"))
                .singleElement()
                .asString()
                .endsWith(System.getProperty("user.name"));
    }
}
