/**
 * Repeats Brown and Ravi's study of hybrid TMs on the emulated hardware: their costs as exact
 * counts, and their behaviour on a search tree.
 */
package org.tacitstm.benchmarks.hybrid;
