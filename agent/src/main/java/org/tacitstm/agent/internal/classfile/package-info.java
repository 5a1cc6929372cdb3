/**
 * What is known of a loaded class: its bytes, members and annotations, and how the JVM resolves
 * names in it. It knows nothing of twins.
 */
package org.tacitstm.agent.internal.classfile;
