package org.tacitstm.agent.internal.entry;

import java.util.Collections;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import org.objectweb.asm.Opcodes;
import org.tacitstm.agent.internal.classfile.ClassFile;

/**
 * Remembers which atomic methods lost {@code synchronized} as they were loaded, since a
 * redefinition cannot change the flag. Reflection would tell, but it loads classes, and one that is
 * loaded within a transformer is never woven.
 */
final class Monitors {
  private static final Map<Module, Set<String>> REMOVED = new WeakHashMap<>();

  private Monitors() {}

  /** Returns the names and descriptors of the atomic methods that must keep their flag. */
  static Set<String> kept(Module module, ClassFile file, boolean redefining) {
    Set<String> kept = new HashSet<>();
    for (ClassFile.Member method : file.methods()) {
      if (method.isAtomic() && method.is(Opcodes.ACC_SYNCHRONIZED)) {
        String signature = method.name + method.descriptor;
        String place = file.className() + "." + signature;
        if (!redefining) {
          removedIn(module).add(place);
        } else if (!removedIn(module).contains(place)) {
          kept.add(signature);
        }
      }
    }
    return kept;
  }

  private static synchronized Set<String> removedIn(Module module) {
    return REMOVED.computeIfAbsent(module, unused -> Collections.synchronizedSet(new HashSet<>()));
  }
}
