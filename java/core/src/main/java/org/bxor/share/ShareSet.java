package org.bxor.share;

import org.bxor.Mode;

/**
 * One split of one file. Shares of different sets never combine.
 *
 * @param id 32 hexadecimal digits, drawn at random for each split
 * @param mode how the content is protected
 * @param need how many shares bring the file back
 * @param shares how many shares were written
 */
public record ShareSet(String id, Mode mode, int need, int shares) {}
