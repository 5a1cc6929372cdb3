/**
 * Says how a transaction treats each method that it calls: tracked, harmless, replaced or an
 * effect. It only decides, and generates no code.
 */
package org.tacitstm.agent.internal.policy;
