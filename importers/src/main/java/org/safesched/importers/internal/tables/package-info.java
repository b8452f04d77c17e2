/** Reads tables, as delimited text or in workbooks, and finds what their headings mean. */
package org.safesched.importers.internal.tables;
