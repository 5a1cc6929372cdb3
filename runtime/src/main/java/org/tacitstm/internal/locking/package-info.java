/**
 * Two-phase locking of objects, for attempts that work in place beside each other. {@link
 * org.tacitstm.internal.locking.Phase} says when they may, and a {@link
 * org.tacitstm.internal.locking.Seat} holds the locks of one.
 */
package org.tacitstm.internal.locking;
