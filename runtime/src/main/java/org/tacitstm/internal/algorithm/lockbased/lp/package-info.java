/**
 * Kuznetsov and Ravi's LP, which is opaque and progressive with nothing but loads, stores and
 * fences. Threads lease the paper's fixed processes.
 */
package org.tacitstm.internal.algorithm.lockbased.lp;
