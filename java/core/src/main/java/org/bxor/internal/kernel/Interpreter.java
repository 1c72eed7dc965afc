package org.bxor.internal.kernel;

import java.util.Objects;
import org.bxor.internal.program.ReusableStepTable;
import org.bxor.internal.program.StepTable;
import org.jspecify.annotations.Nullable;

/**
 * Runs any program on any buffers in Java, step by step, and is fast almost at once. It works on the caller's arrays
 * where they lie. Other memory is copied to tiles and back, so that the loops see nothing but arrays.
 */
public final class Interpreter extends Routine {
    /** Up to this cost for each buffer, loops that C2 cannot vectorize are as quick as copying to tiles for those that it can. */
    private static final int LIGHT_COST = 4;
    /** Packets this short are not worth a copy each, or a vectorized loop. */
    private static final int SHORT_BYTES = 128;

    /** How a call reaches its buffers. */
    public enum Route {
        IN_PLACE,
        /** A piece of each packet at a time is copied to an array of its own. */
        TILED,
        /** Short packets are copied to one array, those that lie end to end all at once. */
        STAGED
    }

    /** Loops that are faster than {@link WordLoops}, and at any indexes, but not ready at once. */
    public interface FasterLoops {
        FasterLoops NONE = unused -> null;

        /** Returns null while they are not ready. They take whole lines of interleaved packets, or else a line or more. */
        @Nullable
        XorLoops ifReady(int packetsPerBuffer);
    }

    final int[] steps;
    final int firstWord;
    final int endWord;
    final int places;
    private final boolean isLight;
    private final FasterLoops faster;

    public Interpreter(StepTable table, int packetsPerBuffer, FasterLoops faster) {
        super(table.inputs(), table.outputs(), packetsPerBuffer);
        this.faster = faster;
        steps = table.words();
        firstWord = 0;
        endWord = steps.length;
        places = table.places();
        isLight = table.cost() <= LIGHT_COST * (inputs + outputs);
    }

    public static KernelBackend.OneShot oneShot(ReusableStepTable rows, FasterLoops faster) {
        return (in, inOffset, out, outOffset, length) ->
                new Interpreter(rows, faster).run(in, inOffset, out, outOffset, length);
    }

    private Interpreter(ReusableStepTable rows, FasterLoops faster) {
        super(rows.inputs(), rows.outputs(), 1);
        this.faster = faster;
        steps = rows.words();
        firstWord = ReusableStepTable.FIRST;
        endWord = rows.end();
        places = inputs + outputs;
        isLight = endWord - firstWord + outputs <= LIGHT_COST * places;
    }

    public Route routeFor(Buffers buffers) {
        long length = buffers.length() / packetsPerBuffer;
        if (buffers.areAll(Buffers.Kind.ARRAY)
                && (fasterLoops(packetsPerBuffer, length) != null
                        || (packetsPerBuffer == 1
                                && (isLight || length <= SHORT_BYTES || vectorizesInPlace(buffers))))) {
            return Route.IN_PLACE;
        }
        // A single group of lines lies just as its packets would end to end.
        return length <= (packetsPerBuffer == 1 ? SHORT_BYTES : LINE) && length * places <= Scratch.STAGE_BYTES
                ? Route.STAGED
                : Route.TILED;
    }

    /** Whether the buffers are arrays that all start at one index, which the program's slots can share. */
    private boolean vectorizesInPlace(Buffers buffers) {
        long start = buffers.offset(0);
        boolean alike = packetsPerBuffer == 1
                && buffers.areAll(Buffers.Kind.ARRAY)
                && (places == inputs + outputs || start + buffers.length() <= Scratch.tileBytes(places));
        for (int i = 1; alike && i < buffers.count(); i++) {
            alike = buffers.offset(i) == start;
        }
        return alike;
    }

    /** The loops for whole pieces of these buffers, where they lie. */
    public XorLoops loopsInPlace(Buffers buffers) {
        return Objects.requireNonNullElse(
                fasterLoops(packetsPerBuffer, buffers.length() / packetsPerBuffer), WordLoops.INSTANCE);
    }

    @Nullable
    XorLoops fasterLoops(int packetsPerBuffer, long length) {
        return length < LINE ? null : faster.ifReady(packetsPerBuffer);
    }

    @Override
    public void run(Buffers buffers) {
        Route route = routeFor(buffers);
        InterpreterPass[] passes = InterpreterPass.of(route, packetsPerBuffer);
        long length = buffers.length() / packetsPerBuffer;
        int tile = route == Route.IN_PLACE ? InterpreterPass.bytesInPlace(this) : Scratch.tileBytes(places);
        for (long start = 0; start < length; start += tile) {
            for (InterpreterPass pass : passes) {
                pass.run(this, buffers, start, (int) Math.min(tile, length - start));
            }
        }
    }
}
