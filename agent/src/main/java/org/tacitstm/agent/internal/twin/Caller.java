package org.tacitstm.agent.internal.twin;

/**
 * Where a call is made.
 *
 * @param host the class whose loader and rights the call has
 * @param location the place as a stack trace would show it
 */
public record Caller(Class<?> host, String location, Flavor flavor) {}
