/**
 * Runs the samples for a long time under each algorithm, with forced aborts. It watches their
 * checks, the heap and the metaspace.
 */
package org.tacitstm.samples.soak;
