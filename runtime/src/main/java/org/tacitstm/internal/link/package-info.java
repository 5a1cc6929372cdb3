/**
 * Where woven code and the public API find the running agent. The agent installs its engine and its
 * linker here, so the runtime does not depend on the agent.
 */
package org.tacitstm.internal.link;
