/**
 * Guerraoui, Henzinger and Singh's AVSTM, for opacity or strict serializability. An attempt keeps
 * the interval of points at which it could still be serialized.
 */
package org.tacitstm.internal.algorithm.nonblocking.avstm;
