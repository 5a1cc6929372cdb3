/**
 * The static methods that twins call. Arguments come in the order in which the replaced instruction
 * had them on the operand stack, followed by constants and the attempt. The JVM has one instruction
 * for byte and boolean arrays, so the kind {@code BYTE} stands for both there.
 */
package org.tacitstm.internal.barrier;
