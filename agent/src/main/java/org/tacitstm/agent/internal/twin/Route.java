package org.tacitstm.agent.internal.twin;

import java.lang.invoke.MethodHandle;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.MethodInfo;

/**
 * A way in which a virtual call has been seen to reach a method.
 *
 * @param receiver the receiver's exact class
 * @param selected what the call selects in that class: the method, or a lambda's forwarder to it
 * @param captured for a lambda, the getters of the values that it passes ahead of the arguments
 */
public record Route(
    Class<?> receiver, MethodInfo selected, @Nullable List<MethodHandle> captured) {}
