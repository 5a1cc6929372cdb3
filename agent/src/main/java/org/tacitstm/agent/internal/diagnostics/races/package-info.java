/**
 * The argument {@code check=races}. A location that seems to change between transactions becomes a
 * suspect, and is reported if it then changes while a transaction runs alone and pauses before it.
 */
package org.tacitstm.agent.internal.diagnostics.races;
