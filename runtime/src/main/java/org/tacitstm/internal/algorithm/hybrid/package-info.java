/**
 * What Brown and Ravi's hybrid algorithms share: a transaction tries a fast path on emulated
 * hardware, and after some aborts takes a slow path in software.
 */
package org.tacitstm.internal.algorithm.hybrid;
