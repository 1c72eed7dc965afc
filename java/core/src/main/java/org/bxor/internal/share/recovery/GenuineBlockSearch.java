package org.bxor.internal.share.recovery;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.bxor.internal.share.format.Layout;
import org.jspecify.annotations.Nullable;

/** Decides which of the good blocks at one position are genuine, by trying subsets of them. */
final class GenuineBlockSearch {
    /** Enough for any two altered shares in any set, and for many more where there are spares to match. */
    static final int MAX_SUBSETS = 4096;

    /** Enough to leave out each share in turn. */
    private static final int FEW_SUBSETS = Layout.MAX_SHARES + 1;

    /** What the blocks of one position say. */
    sealed interface Verdict {}

    /**
     * Content that authenticates.
     *
     * @param chosen the readers from which it was decoded
     * @param disagreeing those whose blocks differ from it
     */
    record Reading(List<ShareReader> chosen, List<ShareReader> disagreeing) implements Verdict {}

    /** Two contents that both authenticate. */
    record Conflict(Reading first, Reading second) implements Verdict {}

    /** No content does, among all subsets or among as many as there was time for. */
    record Nothing(boolean triedAll) implements Verdict {}

    private final int need;
    private final BlockDecoder decoder;
    private int budget = MAX_SUBSETS;
    private List<ShareReader> harmlessDisagreeing = List.of();

    GenuineBlockSearch(Layout layout, BlockDecoder decoder) {
        need = layout.set().need();
        this.decoder = decoder;
    }

    /** After a reading, the decoder holds its content. */
    Verdict judge(List<ShareReader> good) {
        List<ShareReader> candidates = distinct(good);
        Subsets subsets = new Subsets(candidates.size(), need, budget);
        Reading reading = search(subsets, candidates, good, null);
        if (reading == null) {
            // A salvage goes on, and must not pay for the whole search at each position.
            budget = subsets.isExhausted() ? budget : FEW_SUBSETS;
            return new Nothing(subsets.isExhausted());
        }
        if (isDecisive(reading, good)) {
            return reading;
        }
        Reading rival = conflictingWith(reading, candidates, good);
        if (rival != null) {
            return isDecisive(rival, good) ? rival : new Conflict(reading, rival);
        }
        harmlessDisagreeing = reading.disagreeing;
        return decoder.decode(reading.chosen) ? reading : new Nothing(false);
    }

    /** One copy of each share comes first, and equal copies not at all, so that shares given twice cost no search. */
    private static List<ShareReader> distinct(List<ShareReader> readers) {
        List<ShareReader> ranked = new ArrayList<>(readers);
        ranked.sort(Comparator.comparing(ShareReader::isAltered).thenComparingInt(ShareReader::index));
        List<ShareReader> firsts = new ArrayList<>();
        List<ShareReader> rivals = new ArrayList<>();
        long seen = 0;
        for (ShareReader reader : ranked) {
            if ((seen >> reader.index() & 1) == 0) {
                seen |= 1L << reader.index();
                firsts.add(reader);
            } else if (Stream.concat(firsts.stream(), rivals.stream()).noneMatch(reader::hasSameBlockAs)) {
                rivals.add(reader);
            }
        }
        firsts.addAll(rivals);
        return firsts;
    }

    /** One share against all others, of which one at least was not needed, is just a bad share. */
    private boolean isDecisive(Reading reading, List<ShareReader> good) {
        return reading.disagreeing.isEmpty()
                || (distinct(reading.disagreeing).size() == 1
                        && good.stream()
                                        .filter(reader -> !reading.disagreeing.contains(reader))
                                        .map(ShareReader::index)
                                        .distinct()
                                        .count()
                                > need);
    }

    /** Looks among those that disagree, and then with others: a forger can build on the shares that he has seen. */
    private @Nullable Reading conflictingWith(Reading reading, List<ShareReader> candidates, List<ShareReader> good) {
        boolean wereSearched = reading.disagreeing.equals(harmlessDisagreeing);
        List<ShareReader> disagreeing = distinct(reading.disagreeing);
        Reading rival =
                search(new Subsets(disagreeing.size(), need, wereSearched ? 1 : budget), disagreeing, good, reading);
        if (rival != null || wereSearched) {
            return rival;
        }
        List<ShareReader> all = new ArrayList<>(disagreeing);
        candidates.stream()
                .filter(reader -> !reading.disagreeing.contains(reader))
                .forEach(all::add);
        return search(new Subsets(all.size(), need, FEW_SUBSETS), all, good, reading);
    }

    private @Nullable Reading search(
            Subsets subsets, List<ShareReader> candidates, List<ShareReader> good, @Nullable Reading known) {
        while (subsets.hasNext()) {
            List<ShareReader> chosen = new ArrayList<>(need);
            for (int member : subsets.next()) {
                chosen.add(candidates.get(member));
            }
            chosen.sort(Comparator.comparingInt(ShareReader::index));
            if (fitTogether(chosen)
                    && (known == null || !Collections.disjoint(chosen, known.disagreeing))
                    && decoder.decode(chosen)) {
                return new Reading(chosen, decoder.disagreeing(chosen, good));
            }
        }
        return null;
    }

    private static boolean fitTogether(List<ShareReader> sorted) {
        for (int i = 1; i < sorted.size(); i++) {
            if (sorted.get(i).index() == sorted.get(i - 1).index()
                    || !Objects.equals(sorted.get(i).block(), sorted.get(i - 1).block())) {
                return false;
            }
        }
        return true;
    }
}
