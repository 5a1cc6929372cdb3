/**
 * The interface between the core and a concurrency-control algorithm. Each algorithm has a package
 * below this one, and the core knows it only through this interface.
 */
package org.tacitstm.internal.algorithm;
