package org.bxor.share;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.bxor.share.InMemory.*;
import static org.bxor.share.ShareStatus.State.*;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bxor.Mode;
import org.bxor.Plain;
import org.bxor.internal.io.FileNames;
import org.bxor.internal.share.format.Layout;
import org.bxor.internal.share.format.Preamble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class DamageTest {
    private static final byte[] SMALL = Plain.bytes(101, 1);
    private static final byte[] LARGE = Plain.bytes(1_200_000, 2);

    private static byte[] rebuilt(List<byte[]> shares, int index) throws IOException {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        joiner(shares).rebuild(Map.of(index, Channels.newChannel(output)));
        return output.toByteArray();
    }

    private static void assertOnlyTheFirstIsBlamed(List<byte[]> shares) throws IOException {
        assertThat(join(shares)).isEqualTo(SMALL);
        assertThat(joiner(shares).verify().shares())
                .extracting(share -> share.state() == INTACT)
                .containsExactly(false, true, true);
    }

    @ParameterizedTest
    @EnumSource
    void withASpareEveryFlipAndEveryCutIsSurvivedAndNamed(Mode mode) throws IOException {
        List<byte[]> shares = split(mode, 2, 3, SMALL);
        byte[] good = shares.get(0);
        for (int i = 0; i < good.length; i++) {
            for (byte[] hurt : List.of(Forger.flipped(good, i), Arrays.copyOf(good, i))) {
                shares.set(0, hurt);
                assertOnlyTheFirstIsBlamed(shares);
            }
        }
        shares.set(0, Arrays.copyOf(good, good.length + 1));
        assertOnlyTheFirstIsBlamed(shares);
    }

    @ParameterizedTest
    @EnumSource(names = {"AES_256_GCM", "CHACHA20_POLY1305"})
    void aForgedShareIsDetectedAndWithASpareLeftOut(Mode mode) throws IOException {
        List<byte[]> shares = split(mode, 2, 3, SMALL);
        byte[] good = shares.get(0);
        int forgeries = 0;
        for (int i = 0; i < good.length; i++) {
            shares.set(0, Forger.rechecksummed(Forger.flipped(good, i)));
            if (!Arrays.equals(shares.get(0), good)) {
                forgeries++;
                assertOnlyTheFirstIsBlamed(shares);
                assertThat(rebuilt(shares, 0)).isEqualTo(good);
                ByteArrayOutputStream released = new ByteArrayOutputStream();
                Throwable refusal =
                        catchThrowable(() -> joiner(shares.subList(0, 2)).join(Channels.newChannel(released)));
                // A header that no longer parses is mere damage, and the genuine blocks behind it are still used.
                assertThat(refusal instanceof ShareException || (refusal == null && i < 35))
                        .isTrue();
                assertThat(released.toByteArray()).isEqualTo(refusal == null ? SMALL : new byte[0]);
            }
        }
        assertThat(forgeries).as("every byte but the three checksums").isEqualTo(good.length - 12);
    }

    @Test
    void twoForgersAreFoundWithTwoSpares() throws IOException {
        List<byte[]> shares = split(Mode.AES_256_GCM, 3, 5, LARGE);
        for (int forger : new int[] {0, 3}) {
            shares.set(forger, Forger.rechecksummed(Forger.flipped(shares.get(forger), 100_000)));
        }
        assertThat(join(shares)).isEqualTo(LARGE);
        assertThat(joiner(shares).verify().shares())
                .extracting(ShareStatus::state)
                .containsExactly(ALTERED, INTACT, INTACT, ALTERED, INTACT);
    }

    @ParameterizedTest
    @EnumSource
    void sharesThatAreAllHurtJoinAndAreRebuiltByteForByte(Mode mode) throws IOException {
        List<byte[]> originals = split(mode, 3, 4, LARGE);
        List<byte[]> shares = new ArrayList<>();
        for (int i = 0; i < 4; i++) {
            shares.add(Forger.flipped(originals.get(i), i == 1 ? 3 : 20_000 + 70_000 * i));
        }
        Arrays.fill(shares.get(0), 0, 4096, (byte) 0);
        assertThat(join(shares)).isEqualTo(LARGE);
        ShareReport report = joiner(shares).verify();
        assertThat(report.shares()).extracting(ShareStatus::state).containsOnly(DAMAGED);
        Matcher range = Pattern.compile("1 block is damaged, within bytes (\\d+)-(\\d+)")
                .matcher(report.shares().get(2).detail());
        assertThat(range.matches()).isTrue();
        assertThat(160_000).isBetween(Integer.parseInt(range.group(1)), Integer.parseInt(range.group(2)));
        for (int i = 0; i < 4; i++) {
            assertThat(Arrays.mismatch(rebuilt(shares, i), originals.get(i))).isEqualTo(-1);
        }
    }

    @Test
    void aBlockIsBoundToItsSetItsShareAndItsPosition() throws IOException {
        List<byte[]> shares = split(Mode.PLAIN, 2, 3, LARGE);
        byte[] otherSet = split(Mode.PLAIN, 2, 3, LARGE).get(0);
        Layout layout = layoutOf(otherSet);
        int first = 35 + 8 + Preamble.BLOCK.payloadBytes(layout);
        int size = 8 + layout.phases() * layout.packetSize();
        byte[] share = shares.get(0);
        System.arraycopy(otherSet, first, share, first, size);
        System.arraycopy(shares.get(1), first + size, share, first + size, size);
        System.arraycopy(share, first + 3 * size, share, first + 2 * size, size);
        assertThat(joiner(shares).verify().shares().get(0).detail())
                .isEqualTo("3 blocks are damaged, within bytes " + first + "-" + (first + 3 * size - 1));
    }

    @Test
    void verifyReadsOnPastAFailureAndJoinReleasesOnlyATruePrefix() throws IOException {
        List<byte[]> shares = split(Mode.AES_256_GCM, 2, 2, LARGE);
        shares.set(0, Forger.flipped(shares.get(0), 100_000));
        shares.set(1, Forger.flipped(shares.get(1), 500_000));
        ShareReport report = joiner(shares).verify();
        assertThat(report.problem()).isEqualTo("block 2 is good in only 1 of the 2 shares needed; it is bad in s0");
        assertThat(report.shares()).extracting(ShareStatus::state).containsOnly(DAMAGED);
        ByteArrayOutputStream released = new ByteArrayOutputStream();
        assertThatThrownBy(() -> joiner(shares).join(Channels.newChannel(released)))
                .isInstanceOf(ShareException.class);
        assertThat(released.toByteArray())
                .isEqualTo(Arrays.copyOf(LARGE, layoutOf(shares.get(0)).capacity()));
    }

    @ParameterizedTest
    @CsvSource({"6, 127", "7, 65", "8, 17", "10, 127", "10, -1", "11, 3"})
    void aHeaderThatClaimsHugeSizesIsRefused(int offset, byte value) throws IOException {
        byte[] share = split(Mode.PLAIN, 2, 2, SMALL).get(0);
        share[offset] = value;
        assertThat(joiner(List.of(Forger.rechecksummed(share)))
                        .verify()
                        .shares()
                        .get(0)
                        .detail())
                .contains("beyond the format's limits");
    }

    @ParameterizedTest
    @CsvSource({
        "../../etc/passwd, .._.._etc_passwd",
        "/root/x, _root_x",
        ".., _..",
        "'', _",
        "a\u001b[2Jb\u009b, a_[2Jb_",
        "naïve 文件.txt, naïve 文件.txt"
    })
    void aStoredNameCannotSteerThePathOrTheTerminal(String stored, String used) {
        byte[] text = stored.getBytes(UTF_8);
        assertThat(FileNames.load(ByteBuffer.allocate(256)
                        .put((byte) text.length)
                        .put(text)
                        .array()))
                .isEqualTo(OS.WINDOWS.isCurrentOs() ? used.replaceFirst("\\.$", "_") : used);
    }

    @Test
    void intactCopiesOfEveryShareOutweighOneForgery() throws IOException {
        List<byte[]> shares = split(Mode.AES_256_GCM, 7, 7, SMALL);
        shares.addAll(List.copyOf(shares));
        shares.set(6, Forger.rechecksummed(Forger.flipped(shares.get(6), 60)));
        assertThat(join(shares)).isEqualTo(SMALL);
    }

    @Test
    void twoProvidersCannotPutASmallerSetInPlaceOfOneThatNeedsThree() throws IOException {
        List<byte[]> planted = split(Mode.AES_256_GCM, 2, 2, new byte[5]);
        planted.add(split(Mode.AES_256_GCM, 3, 5, SMALL).get(4));
        assertThatThrownBy(() -> join(planted)).hasMessageContaining("2 different splits");
    }
}
