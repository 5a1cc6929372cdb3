/**
 * What every workload is made of: its shared data, the threads that act on it, and the guard that
 * keeps them apart.
 */
package org.tacitstm.benchmarks.scenario;
