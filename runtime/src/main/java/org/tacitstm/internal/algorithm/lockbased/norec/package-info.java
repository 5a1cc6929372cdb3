/**
 * NOrec, which has no metadata but one sequence lock. Writers commit one at a time, and readers
 * validate by value after each commit.
 */
package org.tacitstm.internal.algorithm.lockbased.norec;
