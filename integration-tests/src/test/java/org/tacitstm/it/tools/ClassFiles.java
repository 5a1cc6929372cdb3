package org.tacitstm.it.tools;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Reads the tests' own class files, and makes other versions of them. */
final class ClassFiles {
  private ClassFiles() {}

  static byte[] of(Class<?> type) {
    return of(type.getName());
  }

  static byte[] of(String className) {
    try (InputStream in =
        ClassFiles.class.getResourceAsStream("/" + className.replace('.', '/') + ".class")) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the class with one string literal in place of another. */
  static byte[] replacingLiteral(byte[] bytes, String old, String replacement) {
    ClassWriter writer = new ClassWriter(0);
    new ClassReader(bytes)
        .accept(
            new ClassVisitor(Opcodes.ASM9, writer) {
              @Override
              public MethodVisitor visitMethod(
                  int access, String name, String descriptor, String signature, String[] thrown) {
                return new MethodVisitor(
                    api, super.visitMethod(access, name, descriptor, signature, thrown)) {
                  @Override
                  public void visitLdcInsn(Object value) {
                    super.visitLdcInsn(old.equals(value) ? replacement : value);
                  }
                };
              }
            },
            0);
    return writer.toByteArray();
  }

  static byte[] withMajorVersion(byte[] bytes, int version) {
    byte[] changed = bytes.clone();
    changed[7] = (byte) version;
    return changed;
  }
}
