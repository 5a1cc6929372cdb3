/**
 * Workloads that show who waits for whom: slow transactions beside unrelated ones, and many threads
 * that wait for one queue.
 */
package org.tacitstm.benchmarks.waiting;
