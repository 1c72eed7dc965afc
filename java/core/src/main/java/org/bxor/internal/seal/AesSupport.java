package org.bxor.internal.seal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;

/** Finds out whether the JVM can run AES-GCM on the CPU's own instructions. */
public final class AesSupport {
    private AesSupport() {}

    public static boolean inHardware() {
        if (!Set.of("amd64", "x86_64", "aarch64", "ppc64le", "s390x").contains(System.getProperty("os.arch", ""))) {
            return false;
        }
        try (BufferedReader cpuinfo = Files.newBufferedReader(Path.of("/proc/cpuinfo"), ISO_8859_1)) {
            return isListedIn(cpuinfo);
        } catch (IOException notLinux) {
            // Every 64-bit machine that runs a current Windows or macOS has them.
            return true;
        }
    }

    static boolean isListedIn(BufferedReader cpuinfo) throws IOException {
        for (String line = cpuinfo.readLine(); line != null; line = cpuinfo.readLine()) {
            if (line.startsWith("flags") || line.startsWith("Features")) {
                String features = line + " ";
                return features.contains(" aes ") && (features.contains(" pclmulqdq ") || features.contains(" pmull "));
            }
        }
        return true;
    }
}
