package org.tacitstm.agent.internal.entry;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.tacitstm.agent.internal.Log;
import org.tacitstm.agent.internal.classfile.ClassFile;

/** Replaces the bodies of a class's {@code @Atomic} methods, and changes nothing else. */
final class EntryWeaver {
  private EntryWeaver() {}

  /** Weaves a class that has atomic methods. */
  static byte[] weave(byte[] bytes, ClassFile file, Set<String> stillSynchronized) {
    String className = file.className();
    Map<String, EntryBody> bodies = new HashMap<>();
    for (ClassFile.Member method : file.methods()) {
      if (!method.isAtomic()) {
        continue;
      }
      String refusal = Refusals.reasonAgainst(className, method);
      if (refusal != null) {
        Log.warn(refusal);
        if (method.is(Opcodes.ACC_ABSTRACT)) {
          return Refusals.unloadable(className, refusal);
        }
      }
      String key = method.name + method.descriptor;
      bodies.put(key, new EntryBody(method, refusal, stillSynchronized.contains(key)));
      Log.debug("weaving {}.{}", className, method.name);
    }
    try {
      return Decoration.apply(className, bytes, bodies);
    } catch (LinkageError broken) {
      // Byte Buddy loads on demand, and one overflow or failed read then breaks it for good.
      Log.debug("weaving {} without Byte Buddy: {}", className, broken);
      return EntryBody.replaceIn(bytes, bodies);
    }
  }
}
