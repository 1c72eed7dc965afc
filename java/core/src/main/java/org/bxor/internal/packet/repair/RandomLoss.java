package org.bxor.internal.packet.repair;

/** What is lost when each packet is lost with the same chance, whatever became of the others. */
public final class RandomLoss {
    private RandomLoss() {}

    /** The chance that in some generation, one of the paths with this many packets loses more than it has repairs. */
    public static double ofMessages(double packetLoss, int[] pathPackets, int repairs, int generations) {
        double logOfSurvival = 0;
        for (int packets : pathPackets) {
            logOfSurvival += Math.log1p(-ofMoreThan(repairs, packets + repairs, packetLoss));
        }
        return -Math.expm1(generations * logOfSurvival);
    }

    /** The tail of the binomial distribution. Its terms are kept as logarithms, since the first may underflow. */
    private static double ofMoreThan(int tolerated, int sent, double loss) {
        double tail = 0;
        double logOfTerm = sent * Math.log1p(-loss);
        for (int lost = 1; lost <= sent; lost++) {
            logOfTerm += Math.log((sent - lost + 1) * loss / (lost * (1 - loss)));
            tail += lost > tolerated ? Math.exp(logOfTerm) : 0;
        }
        return Math.min(tail, 1);
    }
}
