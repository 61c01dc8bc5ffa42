"""Profile packages of an exact size."""
import saip


def package_of(size):
    """An applet, which the card only stores, fills it up."""
    def with_applet(filling):
        return saip.package([*saip.start(), saip.applet("F000000003", bytes(filling))])

    excess = len(with_applet(size)) - size
    package = with_applet(size - excess)
    assert len(package) == size
    return package
