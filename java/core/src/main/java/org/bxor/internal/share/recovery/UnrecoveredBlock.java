package org.bxor.internal.share.recovery;

import java.util.List;
import org.bxor.internal.share.format.Layout;

/**
 * A position that could not be recovered.
 *
 * @param members the readers of the set's shares
 * @param good those with a block here that has a valid checksum
 */
record UnrecoveredBlock(
        Layout layout,
        long position,
        List<ShareReader> members,
        List<ShareReader> good,
        GenuineBlockSearch.Verdict verdict) {
    /** Whether there were enough blocks, so that some of them must have been altered. */
    boolean isDispute() {
        return numbers(good).size() >= layout.set().need();
    }

    String explain() {
        int need = layout.set().need();
        if (numbers(members).size() < need) {
            return SetChoice.tooFew(numbers(members), layout);
        }
        if (verdict instanceof GenuineBlockSearch.Conflict conflict) {
            GenuineBlockSearch.Reading first = conflict.first();
            GenuineBlockSearch.Reading second = conflict.second();
            return ("conflict: the shares hold two different contents at block %d, and both authenticate, so one is forged."
                            + " One comes from %s; the other from %s. Leave out the shares that you do not trust")
                    .formatted(position, labels(first.disagreeing()), labels(second.disagreeing()));
        }
        if (!isDispute()) {
            return "block %d is good in only %d of the %d shares needed; it is bad in %s"
                    .formatted(position, numbers(good).size(), need, labels(good));
        }
        String fact = "block %d is not genuine, though its checksums are valid: ".formatted(position);
        int spares = numbers(good).size() - need;
        if (verdict instanceof GenuineBlockSearch.Nothing nothing && !nothing.triedAll()) {
            return fact
                    + "several shares were altered, and the search for %d that were not gave up; leave out those that you suspect"
                            .formatted(need);
        }
        return fact
                + (spares == 0 ? "a share was altered" : "at least " + (spares + 1) + " shares were altered")
                + (numbers(members).size() < layout.set().shares()
                        ? "; add more shares to find out which"
                        : ", and the set has no more to tell which");
    }

    private static List<Integer> numbers(List<ShareReader> readers) {
        return readers.stream()
                .map(reader -> reader.index() + 1)
                .distinct()
                .sorted()
                .toList();
    }

    /** Names the readers other than these, among those that the verdict is about. */
    private String labels(List<ShareReader> except) {
        return SetChoice.labels((verdict instanceof GenuineBlockSearch.Conflict ? good : members)
                .stream()
                        .filter(reader -> !except.contains(reader))
                        .map(ShareReader::label)
                        .toList());
    }
}
