/**
 * Brown and Ravi's Algorithms 1 and 2. Both keep a table of sequence locks, and their slow path
 * validates all earlier reads at each read.
 */
package org.tacitstm.internal.algorithm.hybrid.hytm;
