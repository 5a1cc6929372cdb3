/**
 * The catalogue of workloads and contenders, and the workloads on single data structures. It also
 * has the entry point for JMH.
 */
package org.tacitstm.benchmarks.workload;
