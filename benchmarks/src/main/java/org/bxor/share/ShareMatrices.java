package org.bxor.share;

import java.util.List;
import java.util.stream.IntStream;
import org.bxor.BitMatrix;
import org.bxor.Mode;

/** Gives the benchmarks the very matrices that plain shares use, which the library keeps to itself. */
public final class ShareMatrices {
    private final ShareCode code;

    public ShareMatrices(int need, int shares) {
        code = ShareCode.draw(Mode.PLAIN, need, shares, 0);
    }

    public int packetSize() {
        return Layout.usualPacketSize(code.phases());
    }

    public int blockBytes() {
        return code.phases() * packetSize();
    }

    public List<BitMatrix> encoding() {
        return code.stages();
    }

    public List<BitMatrix> decodingFromLastShares() {
        List<Integer> last = IntStream.range(code.shares() - code.need(), code.shares())
                .boxed()
                .toList();
        return List.of(
                Spread.undo(code.spread(), last, code.phases()),
                code.encoding().inverse().orElseThrow());
    }
}
