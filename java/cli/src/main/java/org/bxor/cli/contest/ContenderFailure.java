package org.bxor.cli.contest;

/** Why a contender cannot be ranked. */
public final class ContenderFailure extends RuntimeException {
    private static final long serialVersionUID = 1;

    ContenderFailure(String cause) {
        super(cause);
    }
}
