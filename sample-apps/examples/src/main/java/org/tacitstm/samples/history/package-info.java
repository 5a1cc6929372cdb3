/**
 * Runs a history, written as in the papers, through the real algorithms. One thread takes each
 * transaction's steps in the written order, so nothing depends on a scheduler.
 */
package org.tacitstm.samples.history;
