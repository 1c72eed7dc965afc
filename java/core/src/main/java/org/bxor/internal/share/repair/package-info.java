/** Decides where rebuilt shares go, and which files an output may destroy. */
package org.bxor.internal.share.repair;
