package org.bxor.internal.kernel.natives;

import static java.util.Objects.requireNonNull;

import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import org.bxor.internal.kernel.Buffers;
import org.bxor.internal.kernel.Memory;
import org.bxor.internal.kernel.Segments;
import org.bxor.internal.kernel.jni.DirectBuffers;
import org.bxor.internal.kernel.jni.NativeCalls;
import org.bxor.internal.kernel.jni.NativeProgram;
import org.bxor.internal.kernel.jni.PinnedArrays;
import org.bxor.internal.kernel.jni.SharedArenas;
import org.jspecify.annotations.Nullable;

/** Chooses how native code reaches separate buffers, and runs it on them. */
final class SeparateCall {
    /** Pinning an array takes about as long as copying this much of it. */
    static final int WORTH_PINNING = 2048;

    /** The ways, the fastest first. */
    enum Route {
        ADDRESSES,
        /** The arrays are held still, and the other buffers have addresses. */
        PINNED,
        /** The buffers that have no address go through scratch memory. */
        COPIED
    }

    private SeparateCall() {}

    /** Returns the route that it took. */
    static Route run(NativeCalls calls, NativeProgram program, Buffers buffers) {
        try {
            if (buffers.areAll(Buffers.Kind.ADDRESS) && !buffers.liesEndToEnd()) {
                runAddressed(calls, program, buffers, buffers.addresses());
                return Route.ADDRESSES;
            }
            if (buffers.areAll(Buffers.Kind.DIRECT) && !buffers.liesEndToEnd() && findAddresses(buffers)) {
                runAddressed(calls, program, buffers, buffers.addresses());
                return Route.ADDRESSES;
            }
            return runOnAny(calls, program, buffers);
        } finally {
            Reference.reachabilityFence(program);
        }
    }

    /** For the usual direct buffers, which belong to no file and no arena. Returns false if any does. */
    private static boolean findAddresses(Buffers buffers) {
        @Nullable Object[] owners = buffers.owners();
        long[] offsets = buffers.offsets();
        long[] addresses = buffers.addresses();
        for (int i = 0, count = buffers.count(); i < count; i++) {
            long address = owners[i] instanceof MappedByteBuffer direct ? DirectBuffers.plainAddressOf(direct) : 0;
            if (address == 0) {
                return false;
            }
            addresses[i] = address + offsets[i];
        }
        return true;
    }

    private static void runAddressed(NativeCalls calls, NativeProgram program, Buffers buffers, long[] addresses) {
        long whole = buffers.length();
        for (long start = 0; start < whole && !buffers.hasDifference(); start += program.lengthPerCall()) {
            long length = Math.min(program.lengthPerCall(), whole - start);
            buffers.noteDifference(calls.runAddressed(program, addresses, start, length, whole, buffers.scratch()));
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private static Route runOnAny(NativeCalls calls, NativeProgram program, Buffers buffers) {
        int count = buffers.count();
        long[] addresses = buffers.scratch().words(2 * count);
        @Nullable Object[] held = buffers.scratch().arenas(count);
        int arenas = 0;
        int unreached = 0;
        int inArrays = 0;
        int arrays = 0;
        Object previous = null;
        try {
            for (int i = 0; i < count; i++) {
                Object owner = buffers.owner(i);
                long address = 0;
                if (owner instanceof byte[]) {
                    inArrays++;
                    arrays += owner == previous ? 0 : 1;
                } else if ((address = lastingAddressOf(owner)) == 0) {
                    Object segment = segmentToHold(owner);
                    if (segment != null) {
                        if (arenas == 0 || !Segments.areOfOneArena(requireNonNull(held[arenas - 1]), segment)) {
                            SharedArenas.hold(segment);
                            held[arenas++] = segment;
                        }
                        address = owner instanceof ByteBuffer bytes
                                ? DirectBuffers.addressOf(bytes)
                                : Segments.address(owner);
                    }
                }
                addresses[i] = address == 0 ? 0 : address + buffers.offset(i);
                unreached += address == 0 ? 1 : 0;
                previous = owner;
            }
            if (unreached == 0) {
                runAddressed(calls, program, buffers, addresses);
                return Route.ADDRESSES;
            }
            boolean pays = inArrays * buffers.length() >= (long) arrays * WORTH_PINNING;
            if (PinnedArrays.IS_SAFE && unreached == inArrays && pays && !program.isHuge()) {
                for (int i = 0; i < count; i++) {
                    addresses[i] = addresses[i] == 0 ? buffers.offset(i) : addresses[i];
                }
                PinnedArrays.run(program, buffers, addresses);
                return Route.PINNED;
            }
            CopiedCall.run(calls, program, buffers, addresses, unreached);
            return Route.COPIED;
        } finally {
            while (arenas-- > 0) {
                SharedArenas.release(requireNonNull(held[arenas]));
                held[arenas] = null;
            }
        }
    }

    /** The address of offset 0 of an owner that is no array, if nothing can take that away from this thread. Otherwise 0. */
    static long lastingAddressOf(Object owner) {
        return owner instanceof ByteBuffer bytes
                ? DirectBuffers.lastingAddressOf(bytes)
                : Segments.staysAtItsAddress(owner) && Segments.isUsable(owner) ? Segments.address(owner) : 0;
    }

    /** The segment whose arena must stay open for an owner to keep its address, or null if that is not enough or cannot be done. */
    private static @Nullable Object segmentToHold(Object owner) {
        Object segment = Memory.isSegment(owner)
                ? owner
                : DirectBuffers.addressOf((ByteBuffer) owner) == 0 ? null : DirectBuffers.segmentOf((ByteBuffer) owner);
        return segment != null && Memory.HAS_SEGMENTS && Segments.isUnmappedNative(segment) && SharedArenas.CAN_BE_HELD
                ? segment
                : null;
    }
}
