package org.bxor.share;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.bxor.Mode;
import org.bxor.Plain;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Bytes that are dropped or put in, in files and in pipes. */
class ShiftTest {
    private static final byte[] CONTENT = Plain.bytes(2_500_000, 1);
    private static final byte[] NOTHING = {};

    @TempDir
    Path folder;

    private List<byte[]> shares;

    @BeforeEach
    void split() throws IOException {
        shares = InMemory.split(Mode.PLAIN, 3, 5, CONTENT);
    }

    private void splice(int share, int at, int dropped, byte[] added) {
        shares.set(share, Forger.spliced(shares.get(share), at, dropped, added));
    }

    /** Returns the details of the shares, which must be the same from files and from pipes. */
    private List<String> assertJoins() throws IOException {
        List<ShareSource> files = new ArrayList<>();
        for (byte[] share : shares) {
            files.add(ShareSource.of(Files.write(folder.resolve("s" + files.size()), share)));
        }
        List<List<String>> details = new ArrayList<>();
        for (Joiner joiner : List.of(Joiner.of(files), InMemory.joiner(shares))) {
            ByteArrayOutputStream joined = new ByteArrayOutputStream();
            details.add(joiner.join(Channels.newChannel(joined)).shares().stream()
                    .map(ShareStatus::detail)
                    .toList());
            assertThat(Arrays.mismatch(joined.toByteArray(), CONTENT)).isEqualTo(-1);
        }
        assertThat(details.get(details.size() - 1)).isEqualTo(details.get(0));
        return details.get(0);
    }

    @Test
    void aByteDroppedFromEachOfThreeSharesCostsOneBlockOfEach() throws IOException {
        for (int share = 0; share < 3; share++) {
            splice(share, 100_000 + 200_000 * share, 1, NOTHING);
        }
        assertThat(assertJoins().subList(0, 3))
                .allMatch(detail -> detail.matches("1 block is damaged, within bytes \\d+-\\d+"));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 100_000, 900_000})
    void bytesBeforeEveryHeaderCostNothing(int count) throws IOException {
        shares = shares.subList(2, 5);
        for (int share = 0; share < 3; share++) {
            splice(share, 0, 0, Plain.bytes(count, share));
        }
        assertThat(assertJoins()).containsOnly("it has extra bytes before its header");
    }

    @Test
    void oneHeaderServesWhenTheOthersHaveLostBytesOrGainedThem() throws IOException {
        shares = shares.subList(0, 3);
        splice(0, 0, 35, NOTHING);
        splice(1, 7, 0, Plain.bytes(200_000, 1));
        assertThat(assertJoins().subList(0, 2)).allMatch(detail -> detail.startsWith("its header is damaged"));
    }

    @Test
    void longStretchesThatAreDroppedRepeatedOrMisplacedCostOnlyTheirOwnBlocks() throws IOException {
        shares = shares.subList(0, 4);
        splice(0, 10_000, 150_000, NOTHING);
        splice(1, 300_000, 0, Arrays.copyOfRange(shares.get(1), 0, 250_000));
        splice(2, 400_000, 140_000, Arrays.copyOfRange(shares.get(2), 680_000, 820_000));
        splice(3, 700_000, 0, Plain.bytes(3_000_000, 1));
        assertThat(assertJoins())
                .extracting(detail -> detail.replaceFirst(" damaged.*", ""))
                .containsExactly("3 blocks are", "1 block is", "3 blocks are", "1 block is");
    }

    @Test
    void aShareMadeOfLengthFieldsIsSearchedInOnePassAndAnEndlessOneStopsNothing() throws IOException {
        int capacity = InMemory.layoutOf(shares.get(0)).capacity();
        ByteBuffer fields = ByteBuffer.allocate(30 << 20).put(shares.get(0), 0, 35);
        while (fields.remaining() >= 8) {
            fields.putInt(capacity).putInt(Integer.MIN_VALUE | (capacity - 1));
        }
        List<ShareSource> sources =
                new ArrayList<>(List.of(ShareSource.of(Files.write(folder.resolve("fields"), fields.array()))));
        sources.add(ShareSource.of("endless", Channels.newChannel(new InputStream() {
            @Override
            public int read() {
                return 0;
            }

            @Override
            public int read(byte[] bytes, int offset, int length) {
                return length;
            }
        })));
        shares.subList(2, 5).forEach(share -> sources.add(ShareSource.of("good", InMemory.channel(share))));
        // Checking each field would take half a terabyte of checksums.
        assertThat(Joiner.of(sources).verify().missingOrDamaged()).containsExactly(0, 1);
    }

    @Test
    void aBadSectorCostsItsBlockOnly() throws IOException {
        List<FileChannel> files = new ArrayList<>();
        List<ShareSource> sources = new ArrayList<>();
        for (int share = 0; share < 4; share++) {
            Path file = Files.write(folder.resolve("s" + share), shares.get(share));
            files.add(FileChannel.open(file));
            sources.add(ShareSource.of("s", new BadSector(files.get(share), 4096L * (20 + 40 * share))));
        }
        ShareReport report = Joiner.of(sources).verify();
        for (FileChannel file : files) {
            file.close();
        }
        assertThat(report.length()).isEqualTo(CONTENT.length);
        assertThat(report.shares())
                .allMatch(share -> share.detail().matches("1 block is damaged.*; reading failed after .*: bad sector"));
    }

    private record BadSector(FileChannel file, long start) implements SeekableByteChannel {
        @Override
        public int read(ByteBuffer bytes) throws IOException {
            if (file.position() < start + 4096 && file.position() + bytes.remaining() > start) {
                throw new IOException("bad sector");
            }
            return file.read(bytes);
        }

        @Override
        public int write(ByteBuffer bytes) {
            throw new NonWritableChannelException();
        }

        @Override
        public long position() throws IOException {
            return file.position();
        }

        @Override
        public SeekableByteChannel position(long offset) throws IOException {
            file.position(offset);
            return this;
        }

        @Override
        public long size() throws IOException {
            return file.size();
        }

        @Override
        public SeekableByteChannel truncate(long size) {
            throw new NonWritableChannelException();
        }

        @Override
        public boolean isOpen() {
            return file.isOpen();
        }

        @Override
        public void close() throws IOException {
            file.close();
        }
    }
}
