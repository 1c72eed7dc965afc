package org.bxor.benchmarks.shares;

import java.util.List;
import java.util.stream.IntStream;
import org.bxor.BitMatrix;
import org.bxor.Mode;
import org.bxor.internal.share.format.Layout;
import org.bxor.internal.share.format.ShareCode;
import org.bxor.internal.share.format.ShareMatrix;

/** The very matrices that plain shares use. */
final class ShareMatrices {
    private final ShareCode code;

    ShareMatrices(int need, int shares) {
        code = ShareCode.draw(Mode.PLAIN, need, shares, 0);
    }

    int packetSize() {
        return Layout.usualPacketSize(code.phases());
    }

    int blockBytes() {
        return code.phases() * packetSize();
    }

    List<BitMatrix> encoding() {
        return code.stages();
    }

    List<BitMatrix> decodingFromLastShares() {
        List<Integer> last = IntStream.range(code.shares() - code.need(), code.shares())
                .boxed()
                .toList();
        return List.of(
                ShareMatrix.undo(code.spread(), last, code.phases()),
                code.encoding().inverse().orElseThrow());
    }
}
