/**
 * The default algorithm. Attempts work in place, either under the gate or in the locking phase, and
 * this package decides which.
 */
package org.tacitstm.internal.algorithm.auto;
