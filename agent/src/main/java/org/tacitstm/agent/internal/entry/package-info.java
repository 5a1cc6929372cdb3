/**
 * Finds atomic methods in classes as they are loaded, and replaces each body with a call of its
 * driver, or with a refusal.
 */
package org.tacitstm.agent.internal.entry;
