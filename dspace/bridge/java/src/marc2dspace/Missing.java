package marc2dspace;

/** Says that the repository has no such item or collection. */
final class Missing extends Exception {
    private static final long serialVersionUID = 1;

    Missing(String message) {
        super(message);
    }
}
