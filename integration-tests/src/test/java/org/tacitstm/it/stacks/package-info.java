/**
 * What a transaction does to its thread's stack: how deep it can go, how its exceptions look, and
 * what becomes of other tasks that run on it.
 */
package org.tacitstm.it.stacks;
