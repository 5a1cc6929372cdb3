/**
 * What runs inside a measured JVM: one workload for one contender, a turn at a time, as the suite
 * asks for them.
 */
package org.tacitstm.benchmarks.fork;
