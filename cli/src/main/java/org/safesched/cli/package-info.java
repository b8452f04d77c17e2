/** The command line. Its flags and JSON fields are public API; its classes are not. */
package org.safesched.cli;
