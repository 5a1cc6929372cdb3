/**
 * The agent, which turns atomic methods into transactions. This package holds only what all of its
 * parts need, such as the log, and none of it is public API.
 */
package org.tacitstm.agent.internal;
