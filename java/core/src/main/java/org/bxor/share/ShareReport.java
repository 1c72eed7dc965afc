package org.bxor.share;

import static java.util.stream.Collectors.toSet;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What reading some shares showed.
 *
 * @param set the set that was read, or null if none could be chosen
 * @param name the stored file name, sanitized, or null if it could not be decoded
 * @param length the bytes of content that were recovered
 * @param shares one status for each source, in their order
 * @param problem why the content cannot be recovered, or null if it can
 */
public record ShareReport(
        @Nullable ShareSet set,
        @Nullable String name,
        long length,
        List<ShareStatus> shares,
        @Nullable String problem) {
    /** Copies the list. */
    public ShareReport {
        shares = List.copyOf(shares);
    }

    /** Returns whether the whole content can be recovered. */
    public boolean isJoinable() {
        return problem == null;
    }

    /** Returns whether the content can be recovered and every source is an intact share of its set. */
    public boolean isIntact() {
        return isJoinable() && shares.stream().allMatch(share -> share.state() == ShareStatus.State.INTACT);
    }

    /** Returns whether all is {@linkplain #isIntact intact}, and every share of the set was given. */
    public boolean isComplete() {
        return isIntact() && missingOrDamaged().isEmpty();
    }

    /** Returns the indexes, from 0, of the set's shares of which no intact copy was given. */
    public List<Integer> missingOrDamaged() {
        Set<Integer> intact = shares.stream()
                .filter(share -> share.state() == ShareStatus.State.INTACT)
                .map(ShareStatus::index)
                .collect(toSet());
        return IntStream.range(0, set == null ? 0 : set.shares())
                .filter(index -> !intact.contains(index))
                .boxed()
                .toList();
    }
}
