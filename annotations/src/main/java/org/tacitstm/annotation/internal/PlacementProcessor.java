package org.tacitstm.annotation.internal;

import java.util.List;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.tools.Diagnostic;
import org.jspecify.annotations.Nullable;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.annotation.Untracked;

/** Makes a compile error of each {@code @Atomic} that the agent would refuse at run time. */
public final class PlacementProcessor extends AbstractProcessor {
  private static final String CONTINUATION = "kotlin.coroutines.Continuation";

  @Override
  public Set<String> getSupportedAnnotationTypes() {
    return Set.of(Atomic.class.getName(), Untracked.class.getName());
  }

  /** With a fixed version, every newer compiler would print a warning. */
  @Override
  public SourceVersion getSupportedSourceVersion() {
    return SourceVersion.latestSupported();
  }

  /** Claims the annotations, since {@code -Xlint:processing} warns of any that nobody claims. */
  @Override
  @SuppressWarnings("DoNotClaimAnnotations")
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    Set<? extends Element> annotated = round.getElementsAnnotatedWith(Atomic.class);
    ElementFilter.methodsIn(annotated).forEach(this::checkMethod);
    ElementFilter.typesIn(annotated).forEach(this::checkType);
    return true;
  }

  private void checkMethod(ExecutableElement method) {
    String reason = whyNotAtomic(method);
    if (reason != null) {
      refuse(method, method.getEnclosingElement() + "." + method.getSimpleName(), reason);
    }
  }

  private void checkType(TypeElement type) {
    if (type.getKind() == ElementKind.ANNOTATION_TYPE) {
      String advice =
          "@Atomic on the annotation %s takes effect only with the agent argument annotation=%1$s";
      processingEnv
          .getMessager()
          .printMessage(Diagnostic.Kind.WARNING, advice.formatted(type), type);
      return;
    }
    List<ExecutableElement> covered =
        ElementFilter.methodsIn(type.getEnclosedElements()).stream()
            .filter(method -> !method.getModifiers().contains(Modifier.PRIVATE))
            .filter(method -> method.getAnnotation(Untracked.class) == null)
            .toList();
    List<ExecutableElement> withBodies =
        covered.stream()
            .filter(method -> !method.getModifiers().contains(Modifier.ABSTRACT))
            .toList();
    if (withBodies.isEmpty() && !covered.isEmpty()) {
      refuse(
          type,
          type.toString(),
          "its methods are abstract, and subclasses do not inherit the annotation");
    }
    withBodies.stream()
        .filter(method -> method.getAnnotation(Atomic.class) == null)
        .forEach(this::checkMethod);
  }

  private void refuse(Element place, String name, String reason) {
    processingEnv
        .getMessager()
        .printMessage(
            Diagnostic.Kind.ERROR, "@Atomic is refused on " + name + " because " + reason, place);
  }

  private @Nullable String whyNotAtomic(ExecutableElement method) {
    if (method.getModifiers().contains(Modifier.ABSTRACT)) {
      return "it is abstract, and overriding methods do not inherit the annotation";
    } else if (method.getModifiers().contains(Modifier.NATIVE)) {
      return "it is native";
    } else if (isSuspendFunction(method)) {
      return "it is a suspend function";
    }
    return null;
  }

  /** Kotlin shows such a function to Java with one more parameter, and returning any object. */
  private boolean isSuspendFunction(ExecutableElement method) {
    List<? extends VariableElement> parameters = method.getParameters();
    return !parameters.isEmpty()
        && erasesTo(parameters.get(parameters.size() - 1).asType(), CONTINUATION)
        && erasesTo(method.getReturnType(), Object.class.getName());
  }

  private boolean erasesTo(TypeMirror type, String className) {
    return processingEnv.getTypeUtils().asElement(processingEnv.getTypeUtils().erasure(type))
            instanceof TypeElement element
        && element.getQualifiedName().contentEquals(className);
  }
}
