package org.tacitstm.agent.internal.classfile;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodNode;
import org.tacitstm.agent.internal.classfile.ClassFile.Member;

/**
 * Refuses Kotlin's atomic {@code inline} functions, and the methods that they were copied into,
 * since those never call the function and may not even load its class.
 *
 * <p>For debuggers, Kotlin puts a variable with the function's name around its body and around each
 * copy, and lists the classes that copies came from in the class's source map.
 */
final class KotlinInlining {
  static final String MARKER = "$i$f$";

  private static final Pattern OWN_LINES = Pattern.compile("\\*L\n1#1,(\\d+):1\n");

  /** The names of each class's atomic inline functions. */
  private static final Neighbours<Set<String>> FUNCTIONS =
      new Neighbours<>(Set.of()) {
        @Override
        Set<String> read(byte[] bytes, ClassLoader loader) {
          ClassFile file = ClassFile.asWritten(bytes);
          AtomicMethods.mark(file, loader);
          return refuseFunctions(file, bytes);
        }
      };

  private KotlinInlining() {}

  /** Follows {@link AtomicMethods#mark}. */
  static void refuse(ClassFile file, byte[] bytes, @Nullable ClassLoader loader) {
    if (!file.isKotlin() || !ClassFile.asText(bytes).contains(MARKER)) {
      return;
    }
    Map<String, String> owners = new HashMap<>();
    for (String function : refuseFunctions(file, bytes)) {
      owners.put(function, file.name);
    }
    for (String source : sourcesOfCopies(file)) {
      for (String function : FUNCTIONS.get(source, loader)) {
        owners.put(function, source);
      }
    }
    if (!owners.isEmpty()) {
      refuseCopies(file, bytes, owners);
    }
  }

  private static Set<String> refuseFunctions(ClassFile file, byte[] bytes) {
    if (!file.hasAtomicMethods()) {
      return Set.of();
    }
    Set<String> names = new HashSet<>();
    List<MethodNode> bodies = bodies(bytes);
    for (int i = 0; i < bodies.size(); i++) {
      Member method = file.methods().get(i);
      for (LocalVariableNode variable : variables(bodies.get(i))) {
        if (method.isAtomic()
            && method.name.equals(functionOf(variable))
            && !marksCopy(variable, file)) {
          method.obstacle = "it is an inline function";
          names.add(method.name);
        }
      }
    }
    return names;
  }

  private static void refuseCopies(ClassFile file, byte[] bytes, Map<String, String> owners) {
    List<MethodNode> bodies = bodies(bytes);
    for (int i = 0; i < bodies.size(); i++) {
      Member method = file.methods().get(i);
      for (LocalVariableNode variable : variables(bodies.get(i))) {
        String function = functionOf(variable);
        String owner = owners.get(function);
        if (owner != null && method.obstacle == null && marksCopy(variable, file)) {
          method.atomic = new Annotations.AtomicElements();
          method.obstacle =
              "it has a copy of "
                  + owner.replace('/', '.')
                  + "."
                  + function
                  + ", and an inline function cannot be @Atomic";
        }
      }
    }
  }

  /** In a source map, a line such as {@code + 2 Util.kt} is followed by the name of a class. */
  private static Set<String> sourcesOfCopies(ClassFile file) {
    Set<String> classes = new HashSet<>();
    String[] lines = file.sourceMap.split("\n", -1);
    for (int i = 1; i < lines.length; i++) {
      if (lines[i - 1].startsWith("+ ") && !lines[i].equals(file.name)) {
        classes.add(lines[i]);
      }
    }
    return classes;
  }

  /** Returns the function that a variable marks, or else the empty string. */
  private static String functionOf(LocalVariableNode variable) {
    String name = variable.name;
    int scopeNumbers = name.indexOf('\\');
    return name.startsWith(MARKER)
        ? name.substring(MARKER.length(), scopeNumbers < 0 ? name.length() : scopeNumbers)
        : "";
  }

  /** The lines of copies are numbered on from the last line of the class's own source. */
  private static boolean marksCopy(LocalVariableNode variable, ClassFile file) {
    Matcher ownLines = OWN_LINES.matcher(file.sourceMap);
    for (AbstractInsnNode next = variable.start; next != null; next = next.getNext()) {
      if (next instanceof LineNumberNode number) {
        return ownLines.find() && number.line > Integer.parseInt(ownLines.group(1));
      }
    }
    return false;
  }

  private static List<LocalVariableNode> variables(MethodNode body) {
    return body.localVariables == null ? List.of() : body.localVariables;
  }

  /** Returns them in the order of {@link ClassFile#methods}. */
  private static List<MethodNode> bodies(byte[] bytes) {
    ClassNode node = new ClassNode();
    new ClassReader(bytes).accept(node, ClassReader.SKIP_FRAMES);
    return node.methods;
  }
}
