package org.bxor.share;

import org.jspecify.annotations.Nullable;

/**
 * What was found of one share.
 *
 * @param label the label of its source
 * @param state whether it can be trusted
 * @param set the set to which it belongs, or null if that is unknown
 * @param index its place in the set from 0, or -1 if that is unknown
 * @param detail a description of what is wrong and where; empty if it is intact
 */
public record ShareStatus(
        String label, State state, @Nullable ShareSet set, int index, String detail) {
    /** The verdict on a share. */
    public enum State {
        /** Every checksum is valid, and it agrees with the other shares. */
        INTACT,
        /** Parts fail their checksums, are missing or have moved. The rest is still used. */
        DAMAGED,
        /** Its checksums are valid, but it differs from what the other shares prove it should be. */
        ALTERED,
        /** It belongs to another split, and was left out. */
        OTHER_SET,
        /** It does not start like a share, and no block of it belongs to the set. */
        NOT_A_SHARE,
        /** It could not be opened. */
        UNREADABLE,
        /** Its checksums are valid, but some shares were altered, and it could not be shown whether this is one of them. */
        DISPUTED
    }
}
