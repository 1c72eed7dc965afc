package org.bxor.internal.packet.repair;

import java.util.Arrays;

/**
 * Which of a path's packets go into each repair, where a repair can only be an XOR of whole packets. No such code recovers from every r losses with r repairs. In this one the first repair holds every packet, and so recovers any one lost packet.
 */
public final class XorRepairs {
    /** The search takes 2^12 steps for each packet. Later repairs are drawn at random, which by then is as good. */
    private static final int MAX_SEARCHED = 12;
    /** The loss rate that the search plans for. */
    private static final double LOSS = 0.05;

    private final int searched;
    /** For each packet, a bit for each searched repair that holds it. */
    private final int[] columns;

    /**
     * A set of losses cannot be recovered if the columns of some of them add up to zero. So each packet in turn takes the
     * column that the earlier ones, and the repairs' own, are least likely to add up to.
     */
    public XorRepairs(int packets, int repairs) {
        searched = Math.min(repairs, MAX_SEARCHED);
        columns = new int[packets];
        double[] odds = new double[1 << searched];
        Arrays.setAll(odds, sum -> Math.pow(LOSS, Integer.bitCount(sum)));
        for (int packet = 0; packet < packets; packet++) {
            int best = 1;
            for (int column = 3; column < odds.length; column += 2) {
                best = odds[column] < odds[best] ? column : best;
            }
            columns[packet] = best;
            for (int sum = 0; sum < odds.length; sum += 2) {
                double without = odds[sum];
                odds[sum] += LOSS * odds[sum ^ best];
                odds[sum ^ best] += LOSS * without;
            }
        }
    }

    public boolean holds(int repair, int packet) {
        if (repair < searched) {
            return (columns[packet] >> repair & 1) != 0;
        }
        long mixed = ((long) repair << Short.SIZE | packet) * 0x9E37_79B9_7F4A_7C15L;
        return packet == repair % columns.length || (mixed ^ (mixed >>> 31)) * 0xBF58_476D_1CE4_E5B9L < 0;
    }
}
