/**
 * Replacements for methods that have no bytecode to copy, or whose twins would be wrong, such as
 * array copies and reflection. They do the same work through barriers.
 */
package org.tacitstm.agent.internal.model;
