/**
 * TL2: a global version clock, and a table of versioned locks that a writer takes at commit. It is
 * the shortest example of an algorithm.
 */
package org.tacitstm.internal.algorithm.lockbased.tl2;
