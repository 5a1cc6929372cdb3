/**
 * Starts the agent: defines the runtime in the boot loader, and wires the other packages together.
 * No other package depends on this one.
 */
package org.tacitstm.agent.internal.start;
