"""The record of a pump's test."""
