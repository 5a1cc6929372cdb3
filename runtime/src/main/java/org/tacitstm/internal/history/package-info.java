/**
 * Histories of transactions, and the checks for opacity and strict serializability. The tests and
 * the samples share them, and the agent never loads them.
 */
package org.tacitstm.internal.history;
