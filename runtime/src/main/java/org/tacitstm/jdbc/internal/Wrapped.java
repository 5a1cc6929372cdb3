package org.tacitstm.jdbc.internal;

/** Marks the proxies of JDBC objects, so that the agent's policy can tell them from a driver's. */
public interface Wrapped {}
