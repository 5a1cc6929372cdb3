/**
 * Measures abort rates beside throughput on the AVSTM paper's workloads, for that paper's
 * algorithms and for each of DSTM's contention managers.
 */
package org.tacitstm.benchmarks.aborts;
