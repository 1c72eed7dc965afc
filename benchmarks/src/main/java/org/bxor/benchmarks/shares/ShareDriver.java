package org.bxor.benchmarks.shares;

import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Stream;
import org.bxor.Mode;
import org.bxor.share.Joiner;
import org.bxor.share.ShareSource;
import org.bxor.share.Splitter;

/**
 * Splits and joins one object in memory, through channels that copy in. It takes and gives only types of the JDK's, so that
 * it can be made on the release's library too.
 */
public final class ShareDriver implements Function<int[], Map<String, Callable<?>>> {
    /** Whether outputs are kept. The timed calls drop them, as their yardstick does. */
    private boolean keeps = true;

    private final class Memory implements ByteChannel {
        final ByteBuffer bytes;

        Memory(ByteBuffer bytes) {
            this.bytes = bytes;
        }

        @Override
        public int read(ByteBuffer into) {
            int count = Math.min(into.remaining(), bytes.remaining());
            into.put(into.position(), bytes, bytes.position(), count).position(into.position() + count);
            bytes.position(bytes.position() + count);
            return count == 0 ? -1 : count;
        }

        @Override
        public int write(ByteBuffer from) {
            int count = from.remaining();
            if (keeps) {
                bytes.put(from);
            }
            from.position(from.limit());
            return count;
        }

        @Override
        public boolean isOpen() {
            return true;
        }

        @Override
        public void close() {}
    }

    /** Takes how many shares are needed, how many there are, and the object's size. */
    @Override
    public Map<String, Callable<?>> apply(int[] shape) {
        int need = shape[0];
        byte[] content = new byte[shape[2]];
        new Random(1).nextBytes(content);
        Splitter splitter = Splitter.of(Mode.AES_256_GCM, need, shape[1]);
        List<Memory> shares = Stream.generate(() -> new Memory(ByteBuffer.allocate(content.length / need + (64 << 10))))
                .limit(shape[1])
                .toList();
        Memory joined = new Memory(ByteBuffer.allocate(content.length));
        Callable<?> split = () -> splitter.split(new Memory(ByteBuffer.wrap(content)), "object", shares);
        Callable<?> join = () -> Joiner.of(shares.subList(shape[1] - need, shape[1]).stream()
                        .map(share -> ShareSource.of(
                                "share", new Memory(share.bytes.duplicate().flip())))
                        .toList())
                .join(joined);
        Callable<?> check = () -> {
            keeps = true;
            shares.forEach(share -> share.bytes.clear());
            joined.bytes.clear();
            split.call();
            join.call();
            keeps = false;
            return joined.bytes.flip().equals(ByteBuffer.wrap(content));
        };
        return Map.of("split", split, "join", join, "check", check);
    }
}
