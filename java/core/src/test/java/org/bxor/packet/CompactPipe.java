package org.bxor.packet;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Checks, on a release's library, that it knows version 3 for what it is. For .ci/steps/compatibility.sh. */
@SuppressWarnings("deprecation") // The first release has nothing else.
public final class CompactPipe {
    private CompactPipe() {}

    /** Takes golden files. */
    public static void main(String[] args) throws IOException {
        PacketDecoder decoder = new PacketDecoder(message -> {
            throw new AssertionError("a message was delivered");
        });
        for (String file : args) {
            byte[] all = Files.readAllBytes(Path.of(file));
            for (int at = 0; at < all.length; at += 1 + (all[at] & 0xFF)) {
                Receipt receipt = decoder.accept(Arrays.copyOfRange(all, at + 1, at + 1 + (all[at] & 0xFF)));
                if (receipt != Receipt.UNKNOWN_VERSION) {
                    throw new AssertionError(file + " is " + receipt);
                }
            }
        }
        System.out.println(decoder.count(Receipt.UNKNOWN_VERSION) + " compact packets were of an unknown version");
    }
}
