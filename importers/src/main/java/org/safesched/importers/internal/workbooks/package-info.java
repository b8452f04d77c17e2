/**
 * Reads Excel and OpenDocument workbooks as their owner sees them. The parts are streamed with the
 * JDK's XML parser: a few bytes can repeat a cell a billion times, and a verdict needs the exact
 * value behind a rounded display, and every comment and text box beside the cells.
 */
package org.safesched.importers.internal.workbooks;
