package com.acme.model;

public class Stock {
  public int items;

  public synchronized void add() {
    items++;
  }
}
