package marc2dspace;

import org.dspace.authorize.factory.AuthorizeServiceFactory;
import org.dspace.authorize.service.AuthorizeService;
import org.dspace.authorize.service.ResourcePolicyService;
import org.dspace.content.factory.ContentServiceFactory;
import org.dspace.content.service.BitstreamFormatService;
import org.dspace.content.service.BitstreamService;
import org.dspace.content.service.BundleService;
import org.dspace.content.service.CollectionService;
import org.dspace.content.service.CommunityService;
import org.dspace.content.service.InstallItemService;
import org.dspace.content.service.ItemService;
import org.dspace.content.service.SiteService;
import org.dspace.content.service.WorkspaceItemService;
import org.dspace.eperson.factory.EPersonServiceFactory;
import org.dspace.eperson.service.EPersonService;
import org.dspace.eperson.service.GroupService;
import org.dspace.handle.factory.HandleServiceFactory;
import org.dspace.handle.service.HandleService;
import org.dspace.services.factory.DSpaceServicesFactory;
import org.dspace.versioning.factory.VersionServiceFactory;
import org.dspace.versioning.service.VersionHistoryService;
import org.dspace.versioning.service.VersioningService;

/** DSpace's services, through which everything is written. */
final class Services {
    private static final ContentServiceFactory CONTENT = ContentServiceFactory.getInstance();

    static final SiteService SITES = CONTENT.getSiteService();
    static final CommunityService COMMUNITIES = CONTENT.getCommunityService();
    static final CollectionService COLLECTIONS = CONTENT.getCollectionService();
    static final WorkspaceItemService WORKSPACE = CONTENT.getWorkspaceItemService();
    static final InstallItemService INSTALLER = CONTENT.getInstallItemService();
    static final ItemService ITEMS = CONTENT.getItemService();
    static final BundleService BUNDLES = CONTENT.getBundleService();
    static final BitstreamService BITSTREAMS = CONTENT.getBitstreamService();
    static final BitstreamFormatService FORMATS = CONTENT.getBitstreamFormatService();
    static final HandleService HANDLES = HandleServiceFactory.getInstance().getHandleService();
    static final EPersonService PEOPLE = EPersonServiceFactory.getInstance().getEPersonService();
    static final GroupService GROUPS = EPersonServiceFactory.getInstance().getGroupService();
    static final AuthorizeService AUTHORIZER = AuthorizeServiceFactory.getInstance().getAuthorizeService();
    static final ResourcePolicyService POLICIES = AuthorizeServiceFactory.getInstance().getResourcePolicyService();
    static final VersionHistoryService HISTORIES = VersionServiceFactory.getInstance().getVersionHistoryService();
    static final VersioningService VERSIONS = VersionServiceFactory.getInstance().getVersionService();

    private Services() {
    }

    static String setting(String name) {
        return DSpaceServicesFactory.getInstance().getConfigurationService().getProperty(name);
    }

    static <T> T named(String name, Class<T> type) {
        return DSpaceServicesFactory.getInstance().getServiceManager().getServiceByName(name, type);
    }
}
