/**
 * The life of a transaction, the same under every algorithm: its attempts, nested scopes, hooks and
 * waits. {@link org.tacitstm.internal.transaction.Transaction} is where to start.
 */
package org.tacitstm.internal.transaction;
