/**
 * The commands: they choose what to measure, start a JVM for each contender, and let those JVMs
 * take turns.
 */
package org.tacitstm.benchmarks.suite;
