/**
 * The small tools that algorithms are built from: a sequence lock, back-off, a record of commits
 * under way, and the mapping from locations to slots.
 */
package org.tacitstm.internal.sync;
