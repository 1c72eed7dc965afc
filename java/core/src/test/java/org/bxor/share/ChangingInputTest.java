package org.bxor.share;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.bxor.IfExists;
import org.bxor.Mode;
import org.bxor.Plain;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChangingInputTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"cut", "rewritten", "rewritten with its time put back", "grown"})
    void aFileThatChangesDuringASplitGivesNoSet(String change) throws IOException {
        assumeFalse(change.endsWith("back") && OS.WINDOWS.isCurrentOs(), "Java sees no time of change there");
        Path file = Files.write(folder.resolve("file"), Plain.bytes(1_000_000, 1));
        FileTime time = Files.getLastModifiedTime(file);
        AtomicBoolean changed = new AtomicBoolean();
        Splitter splitter = Splitter.of(Mode.PLAIN, 2, 3).withProgress(done -> {
            try {
                if (done > 0 && !changed.getAndSet(true)) {
                    Files.write(
                            file,
                            Plain.bytes(
                                    change.equals("cut") ? 500_000 : change.equals("grown") ? 1_000_001 : 1_000_000,
                                    2));
                    if (change.endsWith("back")) {
                        Files.setLastModifiedTime(file, time);
                    }
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        assertThatThrownBy(() -> splitter.splitToFiles(file, List.of(folder.resolve("shares")), IfExists.FAIL))
                .hasMessageContaining("changed while it was being read");
        assertThat(folder.resolve("shares")).isEmptyDirectory();
    }
}
