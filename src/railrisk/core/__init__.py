"""The summation core: arithmetic, scales, matrices, fault trees and choice. It reads no input."""
