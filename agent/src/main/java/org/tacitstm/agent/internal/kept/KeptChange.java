package org.tacitstm.agent.internal.kept;

/**
 * A change in memory that rollbacks left behind. The components' names are those of the JSON
 * report, so they must not change.
 *
 * @param call what made the change
 * @param source the user's line that led to it
 * @param rollbacks how many transactions and nested scopes were undone without it
 */
public record KeptChange(String call, String source, long rollbacks, String advice) {}
