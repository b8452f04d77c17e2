/**
 * Turns a folder of results into rankings, tables and a page. The files are public API; these
 * classes serve the command line, and are not.
 */
package org.safesched.training.internal.report;
