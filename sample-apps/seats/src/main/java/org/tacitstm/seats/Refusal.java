package org.tacitstm.seats;

/** Why a request cannot be met. Throwing it undoes what the request has done so far. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  enum Kind {
    MALFORMED,
    UNKNOWN,
    CONFLICT
  }

  final Kind kind;

  Refusal(Kind kind, String reason) {
    super(reason);
    this.kind = kind;
  }
}
