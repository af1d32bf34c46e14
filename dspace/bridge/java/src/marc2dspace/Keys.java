package marc2dspace;

import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import javax.sql.DataSource;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;

/**
 * Lists the key of every item. DSpace's services would load each item whole, and pass over the withdrawn, so
 * this one thing is read with SQL, from tables that are the same in every release.
 */
final class Keys {
    private static final int PAGE = 1000;
    private static final String QUERY = "SELECT v.text_value, h.handle, c.handle FROM metadatavalue v"
        + " JOIN item i ON i.uuid = v.dspace_object_id"
        + " JOIN handle h ON h.resource_id = i.uuid"
        + " JOIN handle c ON c.resource_id = i.owning_collection"
        + " WHERE v.metadata_field_id = (SELECT f.metadata_field_id FROM metadatafieldregistry f"
        + " JOIN metadataschemaregistry s ON s.metadata_schema_id = f.metadata_schema_id"
        + " WHERE s.short_id = ? AND f.element = ? AND f.qualifier = ?)";

    /** Takes the entries a page at a time. */
    interface Receiver {
        void take(ArrayNode entries) throws IOException;
    }

    private Keys() {
    }

    static void list(String field, Receiver receiver) throws SQLException, IOException {
        try (Connection connection = Services.named("dataSource", DataSource.class).getConnection()) {
            connection.setAutoCommit(false); // else the driver holds all the rows at once
            try (PreparedStatement query = connection.prepareStatement(QUERY)) {
                String[] parts = field.split("\\.");
                for (int i = 0; i < parts.length; i++) {
                    query.setString(i + 1, parts[i]);
                }
                query.setFetchSize(PAGE);
                send(query.executeQuery(), receiver);
            } finally {
                connection.rollback();
            }
        }
    }

    private static void send(ResultSet rows, Receiver receiver) throws SQLException, IOException {
        ArrayNode page = JsonNodeFactory.instance.arrayNode();
        while (rows.next()) {
            page.addObject().put("Key", rows.getString(1)).put("Handle", rows.getString(2))
                .put("Collection", rows.getString(3));
            if (page.size() == PAGE) {
                receiver.take(page);
                page.removeAll();
            }
        }
        receiver.take(page);
    }
}
